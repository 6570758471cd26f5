import { Command } from "commander";
import { audit } from "../../passes/certify-later.ts";
import { InputError } from "../../passes/index.ts";
import { Rejection } from "../../src/checker/rejection.ts";
import { decodeText, readInput } from "../files.ts";
import { requireHeapFor } from "../memory.ts";
import { failure, message, toStderr, toStdout, USAGE } from "../messages.ts";
import { addOptimizerFlags, readModule } from "./module.ts";

/** The optimizer's flags that change what counts as a proof. */
const FLAGS = ["manual-poisoning", "whole-program", "overflow", "trust-frees", "taint"];
const LISTED = 20;

export function check(): Command {
  const command = new Command("check")
    .description("confirm the proofs in a certificate that opt --certificate wrote")
    .argument("<input>", "the module that opt was given, or - for standard input")
    .argument("<certificate>", "the certificate, or - for standard input");
  const readSettings = addOptimizerFlags(command, FLAGS);

  return command.action((input: string, certificate: string) => {
    if (input === "-" && certificate === "-") throw failure("only one file can be standard input", USAGE);
    const settings = readSettings();
    const { name, text } = readModule(input);
    requireHeapFor(text, name);
    try {
      const { removed, covered, objections } = audit(text, decodeText(readInput(certificate)), { ...settings, name });
      toStderr(
        objections
          .slice(0, LISTED)
          .map((line) => message("error", `${name}: ${line}`))
          .join(""),
      );
      const total = removed + covered + objections.length;
      if (objections.length > 0) throw failure(`${objections.length} of ${total} proofs are rejected`);
      toStdout(`${name}: ${total} proofs confirmed: ${removed} guards removed, ${covered} covered\n`);
    } catch (error) {
      if (error instanceof Rejection) throw failure(`${certificate}: ${error.message}`);
      throw error instanceof InputError ? failure(error.message) : error;
    }
  });
}
