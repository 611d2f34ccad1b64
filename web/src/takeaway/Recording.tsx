import { signal } from "@preact/signals";

/** Set while a video is being made. Calling it ends the video there. */
export const stopVideo = signal<(() => void) | null>(null);

export function Recording() {
  const stop = stopVideo.value;
  return (
    stop && (
      <button type="button" class="notice" onClick={stop}>
        Recording… click to stop and save
      </button>
    )
  );
}
