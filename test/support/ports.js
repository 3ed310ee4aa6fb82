import { nextTurn } from './managers.js';

/** Two ends of a port that delivers when `flush` is called. */
export function createPorts() {
  const queue = [];
  const ends = [new EventTarget(), new EventTarget()];
  ends.forEach((end, at) => (end.postMessage = (data) => queue.push([ends[1 - at], data])));
  const flush = async () => {
    for (await nextTurn(); queue.length > 0; await nextTurn())
      for (const [end, data] of queue.splice(0)) end.dispatchEvent(new MessageEvent('message', { data }));
  };
  return { ends, flush };
}
