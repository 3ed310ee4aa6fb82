import { createRequire } from 'node:module';

export default createRequire(import.meta.url)('./auto.cjs') as object;
