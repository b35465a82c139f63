// One state in 64-bit integers. Engines run the round template about 10% faster than XKCP's code,
// which serves only the odd counts of rounds.
#include "platform.h"

void xkcp_wasm_Permute_Nrounds(void *words, unsigned rounds);

#define KERNEL keccak_wasm_lane
#define SINGLE keccak_wasm_single
#define PERMUTE_ODD_ROUNDS xkcp_wasm_Permute_Nrounds
#define WIDTH 1
#define BREAK_EVEN 1

typedef uint64_t vector;

#define LOAD(words) (*(words))
#define STORE(words, a) (*(words) = (a))
#define BROADCAST(word) (word)
#define XOR(a, b) ((a) ^ (b))
#define CHI(a, b, c) ((a) ^ (~(b) & (c)))
#define ROTATE(a, n) __builtin_rotateleft64(a, n)

#include "keccak/single_template.h"
