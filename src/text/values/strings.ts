export * from '../../schema/strings.js';
