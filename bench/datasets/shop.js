import { seededRandom } from './random.js';

/** Classes and properties are `${SHOP}Name`; instances are `${SHOP}user/7`, `${SHOP}product/7` and so on. */
export const SHOP = 'http://shop.example/';

const SEED = 0x51c0f01d;
const QUADS = 200_000;
const CATEGORY_FAN_OUT = 4;
const CATEGORY_COUNT = 1 + 4 + 16 + 64;
const FIRST_LEAF_CATEGORY = 1 + 4 + 16;
const FIRST_INSTANT = Date.UTC(2020, 0, 1);
const SECONDS_IN_PERIOD = 5 * 365 * 24 * 3600;

const words = (text) => text.trim().split(/\s+/);
const GIVEN_NAMES = words(
  'Ada Bao Chidi Dara Émile Farah Goran Hana Iker Jun Kofi Lena Mateo Noor Olga Priya',
);
const FAMILY_NAMES = words(
  'Abe Berg Costa Diallo Eze Fischer García Haddad Ito Jensen Kim Lund Novák Okafor',
);
const CITIES = words(
  'Accra Bergen Cusco Delhi Essen Fukuoka Genoa Hanoi Izmir Jaipur Kraków Lyon Malmö Nairobi',
);
const QUALITIES = words(
  'compact sturdy light quiet folding wireless classic waterproof modular bright soft slim',
);
const GOODS = words(
  'kettle lamp tent chair speaker jacket camera blender backpack keyboard bicycle notebook',
);
const STATUSES = words('Delivered Shipped Paid Returned Cancelled');
const REVIEW_WORDS = words(`
  the and it is a very for this with but not was good works well great price quality after would again buy
  arrived quickly late week month daily use easy hard setup sturdy flimsy broke lasts battery colour size fits
  smaller larger expected recommend gift family travel kitchen garden office noisy quiet heavy light cheap
  excellent disappointing refund support manual packaging scratched perfect replacement comfortable reliable`);

export const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
const iri = (path) => `<${SHOP}${path}>`;
const string = (text) => `"${text}"`;
const typed = (lexical, type) => `"${lexical}"^^<http://www.w3.org/2001/XMLSchema#${type}>`;
const money = (cents) => typed((cents / 100).toFixed(2), 'decimal');

class Shop {
  lines = [];
  #random = seededRandom(SEED);
  #counts = { category: 0, user: 0, product: 0, order: 0, review: 0 };
  #prices = [];

  addCategory() {
    const number = this.#counts.category;
    this.#add('category', 'Category', {
      name: string(`${this.#random.pick(QUALITIES)} goods ${number}`),
      parent: number === 0 ? [] : iri(`category/${Math.floor((number - 1) / CATEGORY_FAN_OUT)}`),
    });
  }

  addUser() {
    const { between, pick } = this.#random;
    const earlier = this.#counts.user;
    this.#add('user', 'User', {
      name: string(`${pick(GIVEN_NAMES)} ${pick(FAMILY_NAMES)}`),
      email: string(`user${earlier}@mail.example`),
      city: iri(`city/${encodeURIComponent(pick(CITIES))}`),
      age: typed(between(18, 85), 'integer'),
      joined: typed(this.#instant().slice(0, 10), 'date'),
      follows: this.#somePopular('user', between(0, 16)).map((user) => iri(`user/${user}`)),
    });
  }

  addProduct() {
    const { below, between, chance, pick, popular } = this.#random;
    const cents = 199 + popular(100_000);
    this.#prices.push(cents);
    this.#add('product', 'Product', {
      name: string(`${pick(QUALITIES)} ${pick(GOODS)} ${between(100, 9999)}`),
      category: iri(`category/${between(FIRST_LEAF_CATEGORY, CATEGORY_COUNT - 1)}`),
      brand: iri(`brand/${below(120)}`),
      price: money(cents),
      inStock: typed(chance(0.85), 'boolean'),
      description: chance(0.7) ? this.#prose(10, 30) : [],
    });
  }

  addOrder() {
    const { below, between, popular } = this.#random;
    const products = this.#somePopular('product', between(1, 4));
    this.#add('order', 'Order', {
      customer: iri(`user/${below(this.#counts.user)}`),
      placed: typed(this.#instant(), 'dateTime'),
      status: iri(STATUSES[popular(STATUSES.length)]),
      item: products.map((product) => iri(`product/${product}`)),
      total: money(products.reduce((sum, product) => sum + this.#prices[product], 0)),
    });
  }

  addReview() {
    const { below, chance, popular } = this.#random;
    this.#add('review', 'Review', {
      author: iri(`user/${below(this.#counts.user)}`),
      product: iri(`product/${popular(this.#counts.product)}`),
      rating: typed(5 - popular(5), 'integer'),
      written: typed(this.#instant(), 'dateTime'),
      text: chance(0.8) ? this.#prose(5, 40) : [],
    });
  }

  /** Adds the next instance of a kind. A property has one object or an array of any number. */
  #add(kind, type, properties) {
    const subject = iri(`${kind}/${this.#counts[kind]++}`);
    this.lines.push(`${subject} ${TYPE} ${iri(type)} .\n`);
    for (const [property, objects] of Object.entries(properties)) {
      for (const object of [objects].flat()) this.lines.push(`${subject} ${iri(property)} ${object} .\n`);
    }
  }

  /** The distinct numbers of up to `most` existing instances of a kind. */
  #somePopular(kind, most) {
    const existing = this.#counts[kind];
    const length = Math.min(most, existing);
    return [...new Set(Array.from({ length }, () => this.#random.popular(existing)))];
  }

  #instant() {
    const date = new Date(FIRST_INSTANT + this.#random.below(SECONDS_IN_PERIOD) * 1000);
    return date.toISOString().replace('.000', '');
  }

  #prose(fewest, most) {
    const { between, popular } = this.#random;
    const word = () => REVIEW_WORDS[popular(REVIEW_WORDS.length)];
    return `"${Array.from({ length: between(fewest, most) }, word).join(' ')}"@en`;
  }
}

/**
 * About 200,000 quads of instance data in the default graph, the same every time: users who follow users,
 * products in a tree of categories, orders and reviews. The kinds are interleaved and refer only backwards, so
 * the head of the document is a smaller shop of the same shape.
 */
export function generateShop() {
  const shop = new Shop();
  for (let category = 0; category < CATEGORY_COUNT; category++) shop.addCategory();
  for (let round = 0; shop.lines.length < QUADS; round++) {
    shop.addUser();
    if (round % 2 === 0) shop.addProduct();
    for (let each = 0; each < 2; each++) {
      shop.addOrder();
      shop.addReview();
    }
  }
  return Buffer.from(shop.lines.join(''));
}
