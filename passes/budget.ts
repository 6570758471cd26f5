export class BudgetExceeded extends Error {
  override readonly name = "BudgetExceeded";
}

/** Limits the work spent on one function. It counts steps, not time, so that a build gives the same code every time. */
export class Budget {
  constructor(private remaining: number) {}

  spend(steps: number): void {
    this.remaining -= steps;
    if (this.remaining < 0) throw new BudgetExceeded("the analysis ran out of its budget");
  }
}
