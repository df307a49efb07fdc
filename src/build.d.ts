/** The build inlines a file imported with `?raw` as its text. */
declare module '*?raw' {
  const text: string;
  export default text;
}

/** The version in package.json, which the build fills in. */
declare const STRUCTDUMP_VERSION: string;
