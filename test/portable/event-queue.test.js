import { expect, test } from 'vitest';
import { EventQueue } from '../../src/portable/core/event-queue.ts';

function setUp() {
  const ran = [];
  return { queue: new EventQueue(), ran, task: (name) => () => ran.push(name) };
}

test("a poll's tasks run after it, but none before one that must wait for a microtask", async () => {
  const { queue, ran, task } = setUp();
  queue.flushAfter(() => {
    queue.push(task('press'));
    queue.pushAsync(task('connect'));
    queue.push(task('release'));
    ran.push('polled');
  });
  expect(ran).toEqual(['polled', 'press']);
  await null;
  expect(ran).toEqual(['polled', 'press', 'connect', 'release']);
});

test('a poll that throws loses no task, of its own or later', async () => {
  const { queue, ran, task } = setUp();
  const poll = () => {
    queue.push(task('before'));
    throw new Error('The driver failed.');
  };
  expect(() => queue.flushAfter(poll)).toThrow('The driver failed.');
  queue.push(task('later'));
  await null;
  expect(ran).toEqual(['before', 'later']);
});
