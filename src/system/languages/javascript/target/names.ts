/** The global by which a copy reaches its driver. */
export const DRIVER = 'hashscope';
/** Takes the place of the `#` of a private name, so that the driver can see it. */
export const PRIVATE = 'hashscope_private_';
