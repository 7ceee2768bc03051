// The worker's script must be at the root, to have the whole site as its scope.
export default { worker: { rollupOptions: { output: { entryFileNames: "sw.js" } } } };
