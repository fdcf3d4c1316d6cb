interface ErrorConstructor {
  /** V8's and Safari's. Setting it does no harm in Firefox. */
  stackTraceLimit: number;
}
