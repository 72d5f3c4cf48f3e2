// Signs in by a link's secret, which is after the # and so reaches no log, and returns to the page that was asked for.
import { call } from "./api.js";
import { tell } from "./forms.js";

const form = document.getElementById("sign-in");
const wanted = URL.parse(new URLSearchParams(location.search).get("next") ?? "/", location);
if (wanted?.origin === location.origin) form.dataset.then = wanted.href;

const link = location.hash.slice(1);
if (link.length >= 40) {
  history.replaceState(null, "", location.pathname);
  call("POST", "/api/v1/session", { link }).then(
    () => location.replace("/"),
    (error) => tell(form, "problem", error.message),
  );
}
