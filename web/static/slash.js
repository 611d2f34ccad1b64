// At /course/fejer the page's relative addresses would lead to /course/. Behind a proxy, only the browser can tell.
if (!location.pathname.endsWith("/")) {
  location.replace(`${location.origin}${location.pathname}/${location.search}${location.hash}`);
}
