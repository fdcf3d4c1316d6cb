/** 32-bit words in an array that grows. Pushing allocates nothing, and a word takes four bytes. */
export class WordStack {
  words = new Int32Array(16);
  length = 0;

  push(word: number): void {
    if (this.length === this.words.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.words);
      this.words = larger;
    }
    this.words[this.length++] = word;
  }

  /** Returns the word that lies this far before `end`. */
  back(distance: number, end = this.length): number {
    return this.words[end - distance] as number;
  }
}
