import type { Link } from '../bridge/link.js';
import { type GamepadShare, SHARE_OPTIONS, type ShareOptions, Sharer } from '../bridge/sharer.js';
import type { Manager } from '../core/manager.js';
import { hubOf } from '../globals/installation.js';
import { aBoolean, checkOptions, invalid } from '../util/arguments.js';
import { debugFailure } from '../util/debug.js';
import { IPC_CHANNEL } from './expose.js';

interface Emitter<Name extends string> {
  on(event: Name, listener: () => void): unknown;
  off(event: Name, listener: () => void): unknown;
}

type IpcListener = (event: { readonly senderFrame: unknown }, message: unknown) => void;

/** The part of Electron's `BrowserWindow` that is used. */
export type ElectronWindow = Emitter<'focus'> &
  Emitter<'blur'> & {
    isFocused(): boolean;
    readonly webContents: Emitter<'destroyed'> &
      Emitter<'did-navigate'> &
      Emitter<'render-process-gone'> & {
        readonly mainFrame: unknown;
        readonly ipc: {
          on(channel: string, listener: IpcListener): unknown;
          removeListener(channel: string, listener: IpcListener): unknown;
        };
        send(channel: string, message: unknown): void;
      };
  };

export interface WindowShareOptions extends ShareOptions {
  /** The window's pads read neutral while it lacks focus. */
  pauseOnBlur?: boolean;
}

function subscribe<Name extends string>(emitter: Emitter<Name>, event: Name, listener: () => void): () => void {
  emitter.on(event, listener);
  return () => void emitter.off(event, listener);
}

/**
 * In the main process: shares a manager with one window, through reloads, until the window is closed.
 *
 * @example
 * shareWithWindow(new GamepadManager(), window, { pauseOnBlur: true });
 */
export function shareWithWindow(manager: Manager, window: ElectronWindow, options?: WindowShareOptions): GamepadShare {
  const hub = hubOf(manager, 'shareWithWindow: manager');
  const { pauseOnBlur, ...shared } = checkOptions('shareWithWindow', options, {
    ...SHARE_OPTIONS,
    pauseOnBlur: aBoolean,
  });
  if (!window?.webContents?.ipc) throw invalid('shareWithWindow: window', 'a BrowserWindow', window);
  // A destroyed window throws when asked for these.
  const { webContents } = window;
  const { ipc } = webContents;

  const link: Link = {
    send(message) {
      try {
        webContents.send(IPC_CHANNEL, message);
      } catch (error) {
        // The page is gone; one of the events below follows.
        debugFailure('send to a window', error);
      }
    },
    listen(onMessage, onEnd) {
      const receive: IpcListener = ({ senderFrame }, message) => {
        if (senderFrame === webContents.mainFrame) onMessage(message);
      };
      ipc.on(IPC_CHANNEL, receive);
      const subscriptions = [
        () => void ipc.removeListener(IPC_CHANNEL, receive),
        subscribe(webContents, 'destroyed', () => onEnd('the window was closed')),
        // A page that is left or crashes says no goodbye, and its effects must stop.
        subscribe(webContents, 'did-navigate', () => sharer.restart()),
        subscribe(webContents, 'render-process-gone', () => sharer.restart()),
        ...(pauseOnBlur
          ? [subscribe(window, 'blur', () => sharer.pause()), subscribe(window, 'focus', () => sharer.resume())]
          : []),
      ];
      return () => subscriptions.forEach((unsubscribe) => unsubscribe());
    },
  };
  const sharer: Sharer = new Sharer(hub, link, shared);
  if (pauseOnBlur && !window.isFocused()) sharer.pause();
  return sharer;
}
