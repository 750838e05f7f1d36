#compdef voraz

local -a verbs threads quiet max_size output compress decompress formats specs

verbs=(
  'compress:compress each file to FILE.vrz'
  'decompress:restore .vrz or gzip files'
  'verify:decode and check files'
  'list:show the sizes and tensors of files'
  'code:design, explain and check prefix codes'
  'paths:find shortest paths'
)
threads=({-T+,--threads=}'[number of threads]:threads: ')
quiet=({-q,--quiet}'[print errors only]')
max_size=('--max-size=[refuse to restore more than this]:size: ')
output=(
  '(-c --stdout -o --output)'{-o+,--output=}'[write to this file]:output:_files'
  '(-c --stdout -o --output)'{-c,--stdout}'[write to standard output]'
  {-f,--force}'[overwrite existing files]'
  '(--rm)'{-k,--keep}'[keep each source]'
  '(-k --keep --range --tensor)--rm[remove each source]'
  {-v,--verbose}'[print the summary in a pipeline too]'
  $quiet $threads
)
compress=(
  '--format=[output format]:format:(vrz gzip)'
  '--dtype=[element type]:type:(auto bf16 f16 f32 f64 i8 i16 i32 i64 u8 u16 u32 u64)'
)
decompress=(
  '(--tensor --rm)--range=[restore only these bytes]:offset\:length: '
  '(--range --rm)--tensor=[restore only this tensor]:name: '
  $max_size
)
formats=('(--csv)--json[print JSON]' '(--json)--csv[print CSV]')
local compressed='*:compressed file:_files -g "*.(vrz|gz|tgz)(-.)"'

if ((CURRENT == 2)) && [[ $words[2] != -* ]]; then
  _describe command verbs || _files
  return
fi

case $words[2] in
  compress) specs=($output $compress '*:file:_files') ;;
  decompress) specs=($output $decompress $compressed) ;;
  verify) specs=($quiet $threads $max_size $compressed) ;;
  list) specs=('--json[print JSON]' $max_size $compressed) ;;
  code) specs=(
    '--text=[count the characters of a string]:string: '
    '--file=[count the bytes of a file]:file:_files'
    '--max-length=[allow no longer codeword]:bits: '
    '--canonical[assign codewords as DEFLATE does]'
    '--codebook=[check or use this code]:codebook:_files'
    '(--decode)--encode=[print the bits of a message]:message: '
    '(--encode)--decode=[print the message in these bits]:bits: '
    '--steps[show the queue before each merge]'
    '--svg=[draw the tree]:output:_files'
    '--dot=[export the tree for Graphviz]:output:_files'
    $formats ':table:_files'
  ) ;;
  paths) specs=(
    '--from=[source vertex]:vertex: '
    '--to=[target vertex]:vertex: '
    '--pairs=[table of sources and targets]:pairs:_files'
    '--all-pairs[distances between all vertices]'
    '--undirected[let every edge run both ways]'
    '--weight=[column or attribute with the weights]:name: '
    '--steps[show each step of the search]'
    '(--weight)--unweighted[count hops]'
    '--source-column=[column with the sources]:heading or number: '
    '--target-column=[column with the targets]:heading or number: '
    '(--no-header)--header[the first row is a header]'
    '(--header)--no-header[the first row is an arc]'
    '--format=[input format]:format:(edges matrix dimacs mtx graphml)'
    '--paths[give the whole path in every row]'
    '--dot=[write the graph for Graphviz]:output:_files'
    {-f,--force}'[let --dot replace a file]'
    $formats $quiet $threads ':graph:_files'
  ) ;;
  *) specs=(
    {-d,--decompress}'[decompress]'
    {-V,--version}'[show the version and the kernel set]'
    $output $compress $decompress '*:file:_files'
  ) ;;
esac

if [[ -n ${(M)verbs:#${words[2]}:*} ]]; then
  shift words
  ((CURRENT--))
fi
_arguments -s -S {-h,--help}'[show help]' $specs
