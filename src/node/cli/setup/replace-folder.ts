import { existsSync, renameSync, rmSync } from 'node:fs';

/** Has `fill` make the folder anew. If that fails, the one that was there is put back. */
export async function replaceFolder<Result>(folder: string, fill: () => Promise<Result>): Promise<Result> {
  const earlier = `${folder}.${process.pid}`;
  if (existsSync(folder)) renameSync(folder, earlier);
  try {
    const result = await fill();
    rmSync(earlier, { recursive: true, force: true });
    return result;
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    if (existsSync(earlier)) renameSync(earlier, folder);
    throw error;
  }
}
