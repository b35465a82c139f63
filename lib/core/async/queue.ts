interface Link<T> {
  readonly value: T;
  next: Link<T> | undefined;
}

/** First in, first out. `Array.prototype.shift` takes linear time on a long array. */
export class Queue<T> {
  private first: Link<T> | undefined;
  private last: Link<T> | undefined;
  length = 0;

  push(value: T): void {
    const link = { value, next: undefined };
    if (this.last === undefined) this.first = link;
    else this.last.next = link;
    this.last = link;
    this.length++;
  }

  peek(): T | undefined {
    return this.first?.value;
  }

  shift(): T | undefined {
    const { first } = this;
    if (first === undefined) return undefined;
    this.first = first.next;
    // A dead link in the old generation would keep all later values alive until a full collection.
    first.next = undefined;
    if (this.first === undefined) this.last = undefined;
    this.length--;
    return first.value;
  }
}
