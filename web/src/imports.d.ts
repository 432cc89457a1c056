/** The build puts the compiled library here. */
declare module "teavis:wasm" {
  const binary: Uint8Array<ArrayBuffer>;
  export default binary;
}
