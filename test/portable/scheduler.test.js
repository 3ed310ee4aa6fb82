import { expect, it, onTestFinished, vi } from 'vitest';
import { rumbleGapOf } from '../../src/portable/models.ts';
import { OutputScheduler } from '../../src/portable/outputs/scheduler.ts';

it('tells an Xbox pad on Bluetooth to rumble at most every 50 ms, with the latest value and the stop', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const written = [];
  const set = ({ strongMagnitude }) => written.push(`${Math.round(strongMagnitude * 100)} at ${performance.now()}`);
  const gap = rumbleGapOf({ vendorId: 0x045e, productId: 0x0b13 });
  const scheduler = new OutputScheduler({ motors: { hasMain: true, gap, set }, hardware: {} });
  for (let frame = 1; frame <= 60; frame++) {
    scheduler.rumble({}, { strongMagnitude: frame / 100, duration: 1000, startDelay: 0 }, () => {});
    vi.advanceTimersByTime(2);
  }
  scheduler.stop('motors');
  vi.advanceTimersByTime(1000);
  expect(written).toEqual(['1 at 0', '26 at 50', '51 at 100', '0 at 151']);
});
