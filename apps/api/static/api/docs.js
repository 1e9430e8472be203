"use strict";

const reference = document.getElementById("reference");

// Swagger UI goes from the title straight to third-level headings, and leaves the title outside any landmark.
function mendOutline() {
  for (const heading of reference.querySelectorAll("h3.opblock-tag, section.models h4")) heading.ariaLevel = "2";
  reference.querySelector(".information-container").role = "banner";
}

SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  // Deep links would put a link inside each button, which a screen reader cannot tell apart.
  deepLinking: false,
  onComplete: () => requestAnimationFrame(mendOutline),
  defaultModelsExpandDepth: 0,
  // Highlighting would colour with inline styles, and the validator is another site.
  syntaxHighlight: false,
  validatorUrl: null,
});
