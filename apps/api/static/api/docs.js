"use strict";

const reference = document.getElementById("reference");
SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  deepLinking: true,
  defaultModelsExpandDepth: 0,
  // Highlighting would colour with inline styles, and the validator is another site.
  syntaxHighlight: false,
  validatorUrl: null,
});
