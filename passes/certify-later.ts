/** Saves a module's proofs as a certificate, and checks one without running any pass. */
import { type Audit, checkCertificate, writeCertificate } from "../src/checker/certificate/certificate.ts";
import { claimsOf, trapsOf } from "./certify.ts";
import { Journal } from "./journal.ts";
import { loadProgram } from "./load.ts";
import type { Options } from "./options.ts";
import type { Program } from "./unit.ts";

export function certificateOf({ module, calls, checker, unitOf }: Program): string {
  return writeCertificate(module, calls.views, checker.around.meaningsOf, (view) => {
    const unit = unitOf(view);
    return { forwarded: view.forwarded, traps: trapsOf(unit), claims: claimsOf(unit) };
  });
}

/** Throws `InputError` on a malformed module, and `Rejection` on a certificate that cannot be used at all. */
export function audit(input: string | Uint8Array, certificate: string, options: Options = {}): Audit {
  const { module, calls } = loadProgram(input, options, new Journal(false));
  const traps = options.overflow === "trap" || options.overflow === "trap-slice";
  return checkCertificate(module, calls.views, certificate, { ...options, traps });
}
