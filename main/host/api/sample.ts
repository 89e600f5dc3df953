import { toPromise } from '../../../engine/common/steps';
import { CollectingSink } from '../../../engine/sql/result';
import { defineArea, nothing, procedure } from '../area';

const DATABASE = 'shop';
const OWNERS = ['Ada', 'Brook', 'Chen', 'Dara', 'Emeka', 'Farah', '小林', 'Hana'];
const PRODUCTS = ['Notebook', 'Pencil', 'Lamp', 'Kettle', 'Backpack', 'Headphones'];
const STATUSES = ['placed', 'paid', 'shipped', 'delivered', 'delivered'];
/** Enough for a tree of two levels whose leaves outgrow their fragment pages. */
const ORDERS = 9000;

const tuples = (count: number, row: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => `(${row(n)})`).join(', ');

/** Each table shows something: gaps between keys to lock, a value that overflows its page, a tree with levels. */
const statements = (): string[] => [
  `CREATE DATABASE ${DATABASE}`,
  `USE ${DATABASE}`,
  `CREATE TABLE accounts (
     id INT PRIMARY KEY, owner VARCHAR(40) NOT NULL, balance DECIMAL(10, 2) NOT NULL, KEY by_owner (owner))`,
  `INSERT INTO accounts VALUES ${tuples(OWNERS.length, (n) => `${10 * (n + 1)}, '${OWNERS[n]}', ${1000 + 250 * ((n * 3) % 7)}`)}`,
  `CREATE TABLE products (
     id INT PRIMARY KEY, name VARCHAR(40) NOT NULL, price DECIMAL(8, 2) NOT NULL, manual TEXT, UNIQUE KEY by_name (name))`,
  `INSERT INTO products VALUES ${tuples(PRODUCTS.length, (n) => `${n + 1}, '${PRODUCTS[n]}', ${3 + 2 * n * n}.50, NULL`)}`,
  "UPDATE products SET manual = REPEAT('Fill, switch on, wait. ', 2000) WHERE name = 'Kettle'",
  `CREATE TABLE orders (
     id INT AUTO_INCREMENT PRIMARY KEY, account_id INT NOT NULL, product_id INT NOT NULL, quantity SMALLINT NOT NULL,
     status VARCHAR(12) NOT NULL, placed_at DATETIME NOT NULL, note VARCHAR(80), KEY by_account (account_id, placed_at))`,
  `INSERT INTO orders (account_id, product_id, quantity, status, placed_at, note) VALUES ${tuples(ORDERS, orderRow)}`,
];

function orderRow(n: number): string {
  const placedAt = new Date(Date.UTC(2025, 0, 1) + n * 3_217_000).toISOString().slice(0, 19);
  const note = n % 3 === 0 ? 'NULL' : `'Leave it at door ${(n * 7) % 90}, and ring twice'`;
  const account = 10 * (((n * 5 + (n >> 3)) % OWNERS.length) + 1);
  return `${account}, ${(n % PRODUCTS.length) + 1}, ${(n % 4) + 1}, '${STATUSES[n % STATUSES.length]}', '${placedAt}', ${note}`;
}

export default defineArea('sample', {
  /** Gives the database's name. One that already has that name is left alone, with error 1007. */
  load: procedure(nothing, async (context) => {
    const session = context.engine().connect();
    try {
      for (const sql of statements()) await toPromise(session.execute(sql, new CollectingSink()));
    } finally {
      session.close();
    }
    return DATABASE;
  }),
});
