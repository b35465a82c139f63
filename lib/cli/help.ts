export const HELP = `Usage: sha3-native [OPTION]... [FILE]...
Print or check SHA-3 checksums. With no FILE, or when FILE is -, read standard input.

  -a, --algorithm NAME      a name from --list, or a number of Perl's sha3sum:
                            224, 256, 384, 512, 128000 (SHAKE128), 256000 (SHAKE256).
                            The default is SHA3-256, whereas Perl's default is 224.
                            With 'sha3', as in GNU cksum, -l counts bits and --tag is on.
  -l, --length BYTES        the digest's length, where the name does not fix it
      --key-file FILE       the key for KMAC or HMAC: every byte of FILE
      --customization TEXT  for cSHAKE, KMAC, TupleHash, ParallelHash and KT128/256
      --threads N           hash on at most N threads (default: one for each core)
  -C, --directory DIR       look for files in DIR; lists and key files are not affected
      --files-from FILE     take more names from FILE: one a line, or separated by NULs
      --exclude GLOB        leave out what matches, under --recursive or --unlisted
      --json                print one JSON object for each file

Writing a list:
  -r, --recursive           hash the files under each directory, in sorted order
  -t, --text                mark names with a space (the default)
  -b, --binary              mark names with '*'; the digest is the same
  -U, --UNIVERSAL           hash a text file's CRLF and CR as LF
  -0, --01                  hash the characters 0 and 1 as bits, and ignore all others
      --tag                 write lines as ALGORITHM (FILE) = DIGEST
      --untagged            write lines as DIGEST  FILE
      --base64              write digests in base64 instead of hex
      --no-names            write only the digests
      --raw                 write only the digests, as bytes
  -z, --zero                end lines with NUL, and do not escape names

Checking lists:
  -c, --check               verify the lists in the FILEs, as written by this command,
                            cksum, sha3sum, RHash or OpenSSL; a list named FILE.sha3
                            may hold just the digest of FILE
      --unlisted DIR        also fail for each file under DIR that no list names
      --ignore-missing      skip files that do not exist
  -q, --quiet               do not print OK for each file
  -s, --status              print no results; the exit status tells
      --strict              fail on improperly formatted lines
  -w, --warn                report each improperly formatted line

      --list                print the names of the algorithms
  -h, --help                print this help
  -v, --version             print the version and the back end in use
      --debug               name the back end on standard error, and go on

The exit status is 0 if every file was read and every checksum matched, otherwise 1.
Keccak-256, which Ethereum uses, is not SHA3-256: ask for it with -a keccak-256.

The back end is the fastest that the processor has, or the one in SHA3_NATIVE_BACKEND.
Where it is 'wasm' for want of a binary, 'sha3-native --build-addon' compiles a faster one.
`;
