"use strict";

// A link to a folded section opens it. Its content arrives later, and only then is there room to scroll to it.
function openFold(hash) {
  const fold = document.getElementById(decodeURIComponent(hash.slice(1)));
  if (!(fold instanceof HTMLDetailsElement) || fold.open) return;
  fold.addEventListener("htmx:afterSettle", () => fold.scrollIntoView(), { once: true });
  fold.open = true;
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link) openFold(link.hash);
  const folds = event.target.closest("[data-open-all]")?.closest(".folds");
  for (const fold of folds?.querySelectorAll(":scope > details") ?? []) fold.open = true;
});

// The browser may have opened one before htmx was listening.
window.addEventListener("load", () => {
  for (const content of document.querySelectorAll("details[open] > [data-fold]")) {
    content.parentElement.dispatchEvent(new Event("toggle"));
  }
  openFold(location.hash);
});
window.addEventListener("hashchange", () => openFold(location.hash));
