/** Where the page is, ending in a slash. A proxy may have put it under any path, so every other address starts from this. */
export const pageAddress = location.origin + location.pathname;

/** Whether that address means another computer to everybody else. */
export const atLoopback = /^((.+\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/.test(location.hostname);
