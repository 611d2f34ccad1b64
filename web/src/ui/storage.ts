// Storage can be full, or switched off in a frame or a private window. The page then simply forgets.

export function recall(key: string): string | null {
  try {
    return localStorage.getItem(`fejer.${key}`);
  } catch {
    return null;
  }
}

/** Reports whether the value was stored. */
export function remember(key: string, value: string): boolean {
  try {
    localStorage.setItem(`fejer.${key}`, value);
    return true;
  } catch {
    return false;
  }
}
