"use strict";

const accountMenu = document.querySelector(".account-menu");

document.addEventListener("click", (event) => {
  if (!accountMenu.contains(event.target)) accountMenu.open = false;
});

accountMenu.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  accountMenu.open = false;
  accountMenu.querySelector("summary").focus();
});
