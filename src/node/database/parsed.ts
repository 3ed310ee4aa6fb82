import type { Mapping } from '../../portable/mapping/types.js';

export interface Problem {
  readonly line: number;
  readonly message: string;
}

export interface Parsed<Result extends Mapping = Mapping> {
  readonly mappings: Result[];
  readonly problems: Problem[];
}
