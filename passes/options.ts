export interface Options {
  /** The module's name in error messages. */
  readonly name?: string;
  /** Passes to skip, by name. `"all"` skips every one, and the module comes back unchanged. */
  readonly disable?: readonly string[];
  /** Apply only the first N decisions that change something. */
  readonly bisect?: number;
  /** Passes after which each function is listed, with its decisions so far, in `Result.dumps`. */
  readonly dump?: readonly string[];
  /** Throw where a function would otherwise be left as it was with a warning. */
  readonly strict?: boolean;
  /** Allow for globals and stack objects that another module poisons by hand. */
  readonly manualPoisoning?: boolean;
  /** Make the program count how often each guard runs. See docs/benchmarks.md. */
  readonly count?: boolean;
}
