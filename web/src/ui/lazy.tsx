import { signal } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { useEffect } from "preact/hooks";
import { notice } from "../state/state";

export function sayNotLoaded(): void {
  notice.value = "This part of the page could not be loaded. Is the server still running? Then reload.";
}

/** A component whose code is fetched when it is first shown. */
export function lazy<Props extends object>(load: () => Promise<FunctionComponent<Props>>): FunctionComponent<Props> {
  const loaded = signal<FunctionComponent<Props> | null>(null);
  return function Lazy(props) {
    useEffect(() => {
      load().then((component) => {
        loaded.value = component;
      }, sayNotLoaded);
    }, []);
    const Component = loaded.value;
    return Component && <Component {...props} />;
  };
}
