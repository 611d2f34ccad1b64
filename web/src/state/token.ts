// The presenter's token.
import { screenLeftFor } from "./resume";

/** Servers behind one proxy share an origin, and so a storage. */
const TOKEN_KEY = `fejer.token${location.pathname}`;

const PRINTED_KEY = `fejer.printed${location.pathname}`;

/** The rest of the link that carried the token. */
export let printed = "";
export let hasToken = false;

/** Moves the presenter's token out of the address, which is on the projector, and into this tab's own storage. */
export function takeToken(): string {
  const given = new URLSearchParams(location.hash.slice(1));
  let token = given.get("token") ?? "";
  if (token) {
    printed = location.hash.slice(1).replace(/(^|&)token=[^&]*/, "");
    history.replaceState(null, "", `#${screenLeftFor(printed) ?? printed}`);
  }
  try {
    if (token) {
      sessionStorage.setItem(TOKEN_KEY, token);
      sessionStorage.setItem(PRINTED_KEY, printed);
    }
    token ||= sessionStorage.getItem(TOKEN_KEY) ?? "";
    printed = sessionStorage.getItem(PRINTED_KEY) ?? "";
  } catch {
    // Without storage the token lasts until the next reload.
  }
  hasToken = token !== "";
  return token;
}
