// The library. Nothing here prints or exits, and bad input comes back as diagnostics.
export { type ExportOptions, exportModel, type ExportReport } from "./export/exportModel.js";
export type { Kind } from "./logic/invariant.js";
export type { Source } from "./model/readModel.js";
export type { Diagnostic } from "./syntax/diagnostic.js";
export { certify } from "./verify/certify.js";
export { check, type CheckOptions } from "./verify/check.js";
export { crosscheck, type CrosscheckOptions } from "./verify/crosscheck.js";
export type { Input } from "./verify/load.js";
export type { Options, Progress } from "./runtime/options.js";
export { prove, type ProveOptions, type ProveReport } from "./verify/prove.js";
export type { CertifyResult, CheckResult, CrosscheckReport, ProveResult, Report } from "./explain/results.js";
export { simulate, type SimulateOptions, type SimulateReport } from "./verify/simulate.js";
