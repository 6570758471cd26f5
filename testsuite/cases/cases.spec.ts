import { testCasesIn } from "../support/suite.ts";

describe("cases", () => testCasesIn(import.meta.dirname));
