export class Argument {
  constructor(readonly text: string) {}
}
