"use strict";

(() => {
  const editor = document.querySelector(".editor");
  const form = document.getElementById("editor");
  let isLeavingOnPurpose = false;
  let edits = 0;
  const editsWhenAsked = new WeakMap();

  // The fields are never replaced while the user types, so their errors are copied to them.
  function placeErrors() {
    const errors = new Map();
    for (const item of document.querySelectorAll("[data-error-for]")) {
      errors.set(item.dataset.errorFor, item.lastElementChild.textContent);
    }
    for (const slot of form.querySelectorAll("[data-error-slot]")) {
      const id = slot.id.replace(/_error$/, "");
      slot.textContent = errors.get(id) ?? "";
      const control = document.getElementById(id);
      if (!control?.matches("input, select, textarea")) continue;
      control.setAttribute("aria-invalid", errors.has(id));
      const help = document.getElementById(`${id}_helptext`);
      control.setAttribute("aria-describedby", help ? `${help.id} ${slot.id}` : slot.id);
    }
  }

  form.addEventListener("input", () => {
    edits += 1;
    editor.dataset.unsaved = "";
    if (editor.dataset.state !== "failed") editor.dataset.state = "waiting";
  });

  // A meter that has no amount yet follows the unit of the report, so that it is chosen only once.
  const reportUnit = form.elements.unit;
  let earlierUnit = reportUnit?.value;
  reportUnit?.addEventListener("input", () => {
    for (const row of form.querySelectorAll(".meter-row, .export-row")) {
      const unit = row.querySelector(".for-unit select");
      if (unit.value === earlierUnit && !row.querySelector(".for-amount input").value) unit.value = reportUnit.value;
    }
    earlierUnit = reportUnit.value;
  });

  form.addEventListener("htmx:beforeRequest", (event) => editsWhenAsked.set(event.detail.xhr, edits));

  form.addEventListener("htmx:afterRequest", (event) => {
    const { xhr, successful } = event.detail;
    if (editsWhenAsked.get(xhr) !== edits) return;
    editor.dataset.state = successful ? "current" : "failed";
    if (successful) placeErrors();
  });

  form.addEventListener("submit", () => { isLeavingOnPurpose = true; });
  window.addEventListener("pageshow", () => { isLeavingOnPurpose = false; });
  window.addEventListener("beforeunload", (event) => {
    if ("unsaved" in editor.dataset && !isLeavingOnPurpose) event.preventDefault();
  });

  const place = form.dataset.focus && document.getElementById(form.dataset.focus);
  if (place) (place.matches(".row") ? place.querySelector("input[type=text]") : place).focus();
})();
