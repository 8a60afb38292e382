// Core's types reach a module that only the bundler can load.
declare module '*.wat' {
  const base64: string;
  export default base64;
}
