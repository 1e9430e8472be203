"use strict";

// The twin of Layout.applies in apps/core/forms.py.
function answerOf(form, name) {
  const control = form.elements[name];
  if (!control) return "None";
  const first = control instanceof RadioNodeList ? control[0] : control;
  if (first.closest("[data-show-when][hidden]")) return null;
  if (first.type === "checkbox") return first.checked ? "True" : "False";
  return control.value;
}

function showFieldsThatApply() {
  let changed = false;
  for (const field of document.querySelectorAll("form [data-show-when]")) {
    const conditions = Object.entries(JSON.parse(field.dataset.showWhen));
    const hidden = !conditions.every(([name, values]) => values.includes(answerOf(field.closest("form"), name)));
    changed ||= hidden !== field.hidden;
    field.hidden = hidden;
  }
  if (changed) showFieldsThatApply();
}

// A name from the field's list fills in the field named by data-suggests, unless the user has chosen there.
function suggest({ target }) {
  const other = target.dataset.suggests && target.form.elements[target.dataset.suggests];
  if (!other || (other.value && other.value !== other.dataset.suggested)) return;
  const typed = target.value.trim().toLowerCase();
  const match = [...target.list.options].find((option) => option.value.toLowerCase() === typed);
  const suggestion = match?.dataset.suggestion ?? "";
  if (suggestion === other.value) return;
  other.value = other.dataset.suggested = suggestion;
  other.dispatchEvent(new Event("change", { bubbles: true }));
}

// A table that scrolls sideways must be reachable by keyboard.
function letKeysScroll() {
  for (const region of document.querySelectorAll(".scroll")) {
    if (region.scrollWidth > region.clientWidth) region.tabIndex = 0;
  }
}

// On a phone each row of a wide list is a block, in which every cell repeats its column's heading.
function labelCells() {
  for (const table of document.querySelectorAll(".card.flush > table, table[data-stacks]")) {
    const headings = table.tHead?.rows[0].cells ?? [];
    if (headings.length < 4) continue;
    table.classList.add("stacked");
    for (const cell of table.querySelectorAll("tbody td")) {
      const heading = headings[cell.cellIndex]?.textContent.trim();
      if (heading) cell.dataset.heading = heading;
    }
  }
}

function prepare() {
  showFieldsThatApply();
  labelCells();
  letKeysScroll();
}

function reportConnection(event) {
  const { xhr, successful } = event.detail;
  const wasSuperseded = xhr.readyState === XMLHttpRequest.UNSENT;
  if (!wasSuperseded) document.getElementById("connection-lost").hidden = Boolean(successful);
}

document.addEventListener("change", showFieldsThatApply, true);
document.addEventListener("input", suggest);
document.addEventListener("htmx:afterSwap", prepare);
document.addEventListener("htmx:afterRequest", reportConnection);
window.addEventListener("resize", letKeysScroll);

// After the session has ended a fragment's request is answered with the sign-in page.
document.addEventListener("htmx:beforeSwap", (event) => {
  if (new URL(event.detail.xhr.responseURL).pathname.startsWith("/accounts/login/")) {
    event.detail.shouldSwap = false;
    event.detail.isError = true;
  }
});

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm || event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-back]") && history.length > 1) {
    event.preventDefault();
    history.back();
  }
});

prepare();
document.querySelector("[data-errors]")?.focus();
document.querySelector('.sidebar [aria-current="page"]')?.scrollIntoView({ block: "nearest", inline: "center" });
