// validatorUrl: null stops Swagger UI from asking its maker's server for a badge.
SwaggerUIBundle({ url: "openapi.json", dom_id: "#docs", validatorUrl: null, deepLinking: true });
