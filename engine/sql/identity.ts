/** Clients choose their dialect by this number. */
export const MYSQL_VERSION = '5.7.29';
export const SERVER_VERSION = `${MYSQL_VERSION}-innoscope`;

/** The one account. */
export const USER_NAME = 'root';
export const USER_HOST = 'localhost';
