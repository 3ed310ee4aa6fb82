import { contextBridge, ipcRenderer } from 'electron';
import { exposeGamepads } from 'gamepad-node/electron';

exposeGamepads({ contextBridge, ipcRenderer });
