from playwright.sync_api import expect


def test_a_token_from_the_settings_works_in_the_reference_until_it_is_revoked(world, page_of, live_server):
    page, requested = page_of(world.editor), []
    page.on("request", lambda request: requested.append(request.url))
    page.goto("/accounts/tokens/")
    page.get_by_label("Name").fill("Plant system")
    page.get_by_role("button", name="Make token").click()
    secret = page.get_by_label("Your new token").input_value()

    page.get_by_role("link", name="API reference").click()
    page.get_by_role("button", name="Authorize").click()
    page.locator(".modal-ux input").fill(secret)
    page.get_by_role("button", name="Apply credentials").click()
    page.locator(".modal-ux .btn-done").click()
    page.locator("[data-path='/api/v1/me/']").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text(world.editor.email)
    for operation, shown in (("measurement_update", '"pattern"'), ("-calculate", "Example power plant")):
        block = page.locator(f".opblock[id$='{operation}']")
        block.locator(".opblock-control-arrow").click()
        expect(block).to_contain_text(shown)
    assert [url for url in requested if not url.startswith((live_server.url, "data:", "blob:"))] == []

    page.goto("/accounts/tokens/")
    page.get_by_role("button", name="Revoke now").click()
    expect(page.get_by_role("row", name="Plant system")).to_contain_text("Revoked")
    assert page.request.get("/api/v1/me/", headers={"Authorization": f"Bearer {secret}"}).status == 401
