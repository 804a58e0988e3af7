/** kernels.as.ts as WebAssembly in base64, written by scripts/generate.mjs. */
export const KERNELS: string;
