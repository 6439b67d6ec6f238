vault:values:
  i8: -128
  i16: -32768
  i32: -2147483648
  i64: '-9223372036854775808'
  u8: 255
  u16: 65535
  u32: 4294967295
  u64: '18446744073709551615'
  price: '-12.5'
  text: " <\"Zürich\" & 🔒>\t\r\n]]> "
  open: false
  sealed:
  - null
  bytes: AAH+/w==
  full: 100
  code: B12
  word: word
  grade: poor
  passed: good
  locks: key clock
  metal: vault-annex:tin
  both: vault:gold
  place: vault:cellar
  path: /vault:room/box[code='A1']/weight
  box: A1
  query: /vault:room/vault-annex:vent[speed > 1]
  time: 2026-01-02T04:04:05.50+01:00
  address: 2001:db8::1
  network: 192.0.2.0/24
  mac: 00:00:5e:00:53:af
  mixed:
  - -5
  - '1099511627776'
  - '1.5'
  - true
  - - null
  - none
  - left right
  - vault:gold
  - /vault:room/floor
  - Z9
  - abcd
  - longer text
vault:room:
  floor: -2
  guards:
  - ann
  - bo
  size:
    width: 6
  alarm: {}
  box:
  - code: A1
    weight: 10
    loose:
    - null
  - code: A2
    weight: 10
    hinge:
      side: left
  - code: A3
    weight: 10
    seams: 4
    argon: 9
  - code: A4
    weight: 10
    vault-annex:glued: true
  slot:
  - row: b
    column: 2
  - row: a
    column: 1
  log:
  - line: again
  - line: again
  papers:
    vault:office:
      staff: 3
  markup:
    vault:office:
      staff: 4
  vault-annex:floor: stone
  vault-annex:vent:
    speed: 2
