// A stand-in for Electron under Wine, where there is no build of it. A window's preload and page each run in a
// context of their own, with only what a sandboxed renderer has, and messages are copied as they would be between processes.
const { EventEmitter } = require('node:events');
const { readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { createContext, runInContext } = require('node:vm');

const WEB_GLOBALS = {
  ...{ console, performance, queueMicrotask, Event, EventTarget, DOMException },
  ...{ setTimeout, clearTimeout, setInterval, clearInterval },
};

const deliver = (emitter, channel, event, message) =>
  void setImmediate((copy) => emitter.emit(channel, event, copy), structuredClone(message));

const app = Object.assign(new EventEmitter(), { whenReady: async () => {}, exit: (status) => process.exit(status) });

class BrowserWindow extends EventEmitter {
  #preferences;
  #page;
  #ipcRenderer = new EventEmitter();

  constructor({ webPreferences }) {
    super();
    this.#preferences = webPreferences;
    const pads = { textContent: '' };
    const document = { querySelector: () => pads, createElement: () => ({ relList: { supports: () => true } }) };
    this.#page = createContext({ ...WEB_GLOBALS, document });
    this.webContents = Object.assign(new EventEmitter(), {
      mainFrame: {},
      ipc: new EventEmitter(),
      send: (channel, message) => deliver(this.#ipcRenderer, channel, {}, message),
      executeJavaScript: async (code) => runInContext(code, this.#page),
    });
    app.emit('browser-window-created', {}, this);
  }

  isFocused() {
    return true;
  }

  async loadFile(path) {
    const { ipc, mainFrame } = this.webContents;
    const electron = {
      contextBridge: { exposeInMainWorld: (name, api) => (this.#page[name] = api) },
      ipcRenderer: Object.assign(this.#ipcRenderer, {
        send: (channel, message) => deliver(ipc, channel, { senderFrame: mainFrame }, message),
      }),
    };
    const require = (name) => {
      if (name !== 'electron') throw new Error(`module not found: ${name}`);
      return electron;
    };
    const preload = readFileSync(this.#preferences.preload, 'utf8');
    runInContext(preload, createContext({ ...WEB_GLOBALS, require, module: { exports: {} }, exports: {} }));
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(readFileSync(path, 'utf8'));
    runInContext(readFileSync(join(dirname(path), script), 'utf8'), this.#page);
  }
}

exports.app = app;
exports.BrowserWindow = BrowserWindow;
