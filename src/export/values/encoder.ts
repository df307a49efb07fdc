export { encodeValues } from '../../import/values/encoder.js';
