/** The features that this thread is about to use. A store that opens from now on fetches them meanwhile. */
export const expectedFeatures = new Set<string>();
