export const IPC_CHANNEL = 'gamepad-node';

/** The property of `window` through which a page reaches the preload. */
export const PAGE_PORT = 'gamepadNodePort';

export interface PagePort {
  send(message: unknown): void;
  /** Returns a function that stops listening. */
  listen(listener: (message: unknown) => void): () => void;
}

type IpcListener = (event: unknown, message: unknown) => void;

/** The part of the `electron` module that a preload uses. */
export interface PreloadElectron {
  readonly contextBridge: { exposeInMainWorld(name: string, api: PagePort): void };
  readonly ipcRenderer: {
    send(channel: string, message: unknown): void;
    on(channel: string, listener: IpcListener): unknown;
    removeListener(channel: string, listener: IpcListener): unknown;
  };
}

/**
 * In a preload: gives the page one channel to `shareWithWindow`, and neither `ipcRenderer` nor its event objects.
 *
 * @example
 * import { contextBridge, ipcRenderer } from 'electron';
 * exposeGamepads({ contextBridge, ipcRenderer });
 */
export function exposeGamepads({ contextBridge, ipcRenderer }: PreloadElectron): void {
  contextBridge.exposeInMainWorld(PAGE_PORT, {
    send: (message) => ipcRenderer.send(IPC_CHANNEL, message),
    listen(listener) {
      const receive: IpcListener = (_event, message) => listener(message);
      ipcRenderer.on(IPC_CHANNEL, receive);
      return () => void ipcRenderer.removeListener(IPC_CHANNEL, receive);
    },
  });
}
