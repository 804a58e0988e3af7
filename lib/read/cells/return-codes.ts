/** CRSP's codes for why a return is missing. They look like returns in percent, so any reader of values has to know them. */
export const RETURN_CODES = [-44, -55, -66, -77, -88, -99];
