export default {
  modulePathIgnorePatterns: ["<rootDir>/editors"],
  testMatch: ["<rootDir>/test/**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
  transform: {
    "\\.ts$": [
      "ts-jest",
      {
        useESM: true,
        tsconfig: {
          target: "ES2023",
          module: "ESNext",
          moduleResolution: "Bundler",
          isolatedModules: true,
          esModuleInterop: true,
        },
      },
    ],
  },
  // A guard against hangs only: speed is measured by the benchmark.
  testTimeout: 300_000,
  maxWorkers: 2,
};
