// scripts/build.ts defines both.
declare const SHADOWCUT_VERSION: string;
declare const SHADOWCUT_BUILD: string;

export const VERSION = SHADOWCUT_VERSION;

/** A hash of the bundled code, which tells apart two builds of one version. */
export const BUILD = SHADOWCUT_BUILD;
