/**
 * The ports that this process serves: the viewer, the shell and the upload routes. No guest may
 * connect to one, or it could install an app with more rights than its own.
 */
const served = new Set<{ readonly port: number }>();

/** Marks a port as this process's own. Returns a function that releases it. */
export function claimOwnPort(port: number): () => void {
  const claim = { port };
  served.add(claim);
  return () => void served.delete(claim);
}

export function isOwnPort(port: number): boolean {
  return [...served].some((claim) => claim.port === port);
}
