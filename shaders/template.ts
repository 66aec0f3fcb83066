export { wgsl } from 'wgsl-preprocessor/wgsl-preprocessor.js';

export function float(value: number): string {
  return value.toExponential();
}
