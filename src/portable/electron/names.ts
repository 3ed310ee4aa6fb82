export const IPC_CHANNEL = 'gamepad-node';

/** The property of `window` through which a page reaches the preload. */
export const PAGE_PORT = 'gamepadNodePort';

export interface PagePort {
  send(message: unknown): void;
  /** Returns a function that stops listening. */
  listen(listener: (message: unknown) => void): () => void;
}
