declare module 'node-gyp-build' {
  function load(directory: string): unknown;
  namespace load {
    function path(directory: string): string;
  }
  export = load;
}
