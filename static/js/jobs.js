"use strict";

// A running job's notice asks for its page again and again. Only the progress bar follows until the job
// ends, so that nobody loses their place. Then the region is replaced, and the outcome is announced.
document.addEventListener("htmx:beforeSwap", (event) => {
  const { requestConfig, serverResponse, target, shouldSwap } = event.detail;
  const notice = requestConfig.elt;
  if (!shouldSwap || !notice.matches("[data-job], [data-starts-job]")) return;

  const running = new DOMParser().parseFromString(serverResponse, "text/html").querySelector("[data-job]");
  if (running) {
    if (notice.matches("[data-starts-job]")) return;
    event.detail.shouldSwap = false;
    notice.querySelector("progress").replaceWith(running.querySelector("progress"));
    const state = running.querySelector("p");
    if (state.textContent !== notice.querySelector("p").textContent) notice.querySelector("p").replaceWith(state);
    return;
  }

  const focused = target.contains(document.activeElement) ? document.activeElement : null;
  document.addEventListener("htmx:afterSwap", () => {
    const region = document.getElementById(target.id);
    const outcome = region.querySelector("[role=alert] p, [data-outcome]") ?? region.querySelector("h2");
    document.getElementById("announcement").textContent = outcome?.textContent ?? "";
    if (!focused) return;
    const twin = [...region.querySelectorAll(focused.tagName)].find((other) => other.isEqualNode(focused));
    (twin ?? document.getElementById("content")).focus({ preventScroll: true });
  }, { once: true });
});
