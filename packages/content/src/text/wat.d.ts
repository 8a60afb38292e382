/** The build compiles WebAssembly text to its binary, in base64. */
declare module '*.wat' {
  const base64: string;
  export default base64;
}
