export { describeValue } from '../../import/values/literals.js';
