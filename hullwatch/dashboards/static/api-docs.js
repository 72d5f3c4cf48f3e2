import { csrfToken } from "./api.js";

SwaggerUIBundle({
  url: "/api/v1/openapi.json",
  dom_id: "#api",
  validatorUrl: null, // By default it sends the address to a service on the internet.
  defaultModelsExpandDepth: -1,
  requestInterceptor: (request) => ({ ...request, headers: { ...request.headers, "X-CSRF-Token": csrfToken } }),
});
