export const FORMATS = ["ptm", "mona", "smtlib", "pnml", "dot", "svg"] as const;
export type Format = (typeof FORMATS)[number];
