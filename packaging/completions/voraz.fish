# fish completion for voraz

# Whether the command is one of the arguments. "none" stands for voraz without a command.
function __voraz_in
    set -l word (commandline -opc)[2]
    contains -- "$word" compress decompress verify list code paths; or set word none
    contains -- $word $argv
end

# Offers an option to the commands listed in the first argument.
function __voraz_option
    complete -c voraz -n "__voraz_in $argv[1]" $argv[2..]
end

set -l first complete -c voraz -n 'test (count (commandline -opc)) -eq 1'
$first -a compress -d 'Compress each file to FILE.vrz'
$first -a decompress -d 'Restore .vrz or gzip files'
$first -a verify -d 'Decode and check files'
$first -a list -d 'Show the sizes and tensors of files'
$first -a code -d 'Design, explain and check prefix codes'
$first -a paths -d 'Find shortest paths'

complete -c voraz -s h -l help -d 'Show help'
__voraz_option none -s V -l version -d 'Show the version and the kernel set'
__voraz_option none -s d -l decompress -d Decompress

set -l both 'none compress decompress'
__voraz_option $both -s o -l output -r -d 'Write to this file'
__voraz_option $both -s c -l stdout -d 'Write to standard output'
__voraz_option $both -s f -l force -d 'Overwrite existing files'
__voraz_option $both -s k -l keep -d 'Keep each source'
__voraz_option $both -l rm -d 'Remove each source'
__voraz_option $both -s v -l verbose -d 'Print the summary in a pipeline too'
__voraz_option "$both verify" -s q -l quiet -d 'Print errors only'
__voraz_option "$both verify paths" -s T -l threads -x -d 'Number of threads'
__voraz_option 'none compress' -l format -xa 'vrz gzip' -d 'Output format'
__voraz_option 'none compress' -l dtype -d 'Element type' \
    -xa 'auto bf16 f16 f32 f64 i8 i16 i32 i64 u8 u16 u32 u64'
__voraz_option 'none decompress' -l range -x -d 'Restore only OFFSET:LENGTH'
__voraz_option 'none decompress' -l tensor -x -d 'Restore only this tensor'
__voraz_option 'none decompress verify list' -l max-size -x -d 'Refuse to restore more than this'
__voraz_option 'list code paths' -l json -d 'Print JSON'
__voraz_option 'code paths' -l csv -d 'Print CSV'
__voraz_option 'code paths' -l steps -d 'Show each step'

__voraz_option code -l text -x -d 'Count the characters of a string'
__voraz_option code -l file -r -d 'Count the bytes of a file'
__voraz_option code -l max-length -x -d 'Allow no longer codeword'
__voraz_option code -l canonical -d 'Assign codewords as DEFLATE does'
__voraz_option code -l codebook -r -d 'Check or use this code'
__voraz_option code -l encode -x -d 'Print the bits of a message'
__voraz_option code -l decode -x -d 'Print the message in these bits'
__voraz_option code -l svg -r -d 'Draw the tree'
__voraz_option code -l dot -r -d 'Export the tree for Graphviz'

__voraz_option paths -l from -x -d 'Source vertex'
__voraz_option paths -l to -x -d 'Target vertex'
__voraz_option paths -l pairs -r -d 'Table of sources and targets'
__voraz_option paths -l all-pairs -d 'Distances between all vertices'
__voraz_option paths -l undirected -d 'Let every edge run both ways'
__voraz_option paths -l weight -x -d 'Column or attribute with the weights'

functions -e __voraz_option
