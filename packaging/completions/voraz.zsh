#compdef voraz

local -a verbs threads quiet max_size input output compress decompress formats specs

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
input=(
  {-r,--recursive}'[take the files in folders]'
  '--follow-links[with -r, read every link to a file]'
  {-S+,--suffix=}'[suffix of compressed files]:suffix: '
  '--base=[file or folder to store differences from]:base:_files'
  $quiet
)
output=(
  '(-c --stdout -o --output)'{-o+,--output=}'[write to this file or folder]:output:_files'
  '(-c --stdout -o --output)'{-c,--stdout}'[write to standard output]'
  {-f,--force}'[overwrite existing files]'
  '(--rm)'{-k,--keep}'[keep each source]'
  '(-k --keep --range --tensor)--rm[remove each source]'
  {-v,--verbose}'[print each summary]'
  '--synchronous[wait until each output is on disk]'
  $input $threads
)
compress=(
  '(--best)--fast[faster, and slightly larger]'
  '(--fast)--best[slower, and never larger]'
  '--format=[output format]:format:(vrz vrz1 gzip)'
  '--dtype=[element type]:type:(auto bf16 f16 f32 f64 i8 i16 i32 i64 u8 u16 u32 u64)'
)
decompress=(
  '(--tensor --rm)--range=[restore only these bytes]:offset\:length: '
  '(--range --rm)--tensor=[restore only this tensor]:name: '
  '(--range --tensor)--recover[restore what is intact]'
  '--no-sparse[leave no holes]'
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
  verify) specs=($input $threads $max_size $compressed) ;;
  list) specs=('--json[print JSON]' $input $max_size $compressed) ;;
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
    '--lengths[the table holds code lengths]'
    '--weight=[column with the weights]:heading or number: '
    '(--no-header)--header[the first row is a header]'
    '(--header)--no-header[the first row is data]'
    $formats $quiet ':table:_files'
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
    '--format=[input format]:format:(edges matrix dimacs mtx graphml gml pajek tntp metis json)'
    '--paths[give the whole path in every row]'
    '--dot=[write the graph for Graphviz]:output:_files'
    '--nearest=[paths from the nearest of these vertices]:vertices:_files'
    '--reverse[paths to the nearest]'
    '--sources=[sources of a table of distances]:vertices:_files'
    '--targets=[targets of a table of distances]:vertices:_files'
    '--ties=[number of equally short paths]:count: '
    '--within=[longest distance to report]:distance: '
    '--prepare=[write a prepared graph]:output:_files'
    '--edges[name the edges of a path by their rows]'
    '--edge-id=[column or attribute that names the edges]:name: '
    '--zero-means-none[a weight of 0 is no arc]'
    {-f,--force}'[let --dot or --prepare replace a file]'
    $formats $quiet $threads ':graph:_files'
  ) ;;
  *) specs=(
    {-d,--decompress}'[decompress]'
    {-z,--compress}'[compress]'
    {-t,--test}'[verify]'
    {-l,--list}'[list]'
    {-V,--version}'[show the version and the kernel set]'
    $output $compress $decompress '*:file:_files'
  ) ;;
esac

if [[ -n ${(M)verbs:#${words[2]}:*} ]]; then
  shift words
  ((CURRENT--))
fi
_arguments -s -S {-h,--help}'[show help]' $specs
