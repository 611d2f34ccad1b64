/** What the page needs of a socket. */
export interface Line {
  readonly readyState: number;
  onopen: ((event: Event) => void) | null;
  onmessage: ((event: MessageEvent<string>) => void) | null;
  onclose: ((event: CloseEvent) => void) | null;
  send(message: string): void;
  close(): void;
}

/** What a packed page has in place of a server. */
export interface Packed {
  connect(): Line;
  /** The fragment of the first screen. */
  opening: string;
  /** The licences of the software in it. */
  notices(): string;
  /** The page as it was loaded. */
  html(): string;
  /** Returns the address of one of the page's modules. */
  module(name: string): string;
}

declare global {
  var fejerPacked: Packed | undefined;
}

export const packed = globalThis.fejerPacked;
