import { packed } from "./packed";

/** Where the page is: a packed one's file, or else a path that ends in a slash, from which every other address starts. */
export const pageAddress = packed ? location.href.replace(/#.*/, "") : location.origin + location.pathname;

/** Whether that address means another computer to everybody else. */
export const atLoopback = /^((.+\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/.test(location.hostname);
