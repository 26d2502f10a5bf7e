// Stands in for a package that a bundled library imports but does not use.
export {};
