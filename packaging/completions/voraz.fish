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
__voraz_option none -s z -l compress -d Compress
__voraz_option none -s t -l test -d Verify
__voraz_option none -s l -l list -d List

set -l both 'none compress decompress'
set -l all "$both verify list"
__voraz_option $all -s r -l recursive -d 'Take the files in folders'
__voraz_option $all -l follow-links -d 'With -r, read every link to a file'
__voraz_option $all -s S -l suffix -x -d 'Suffix of compressed files'
__voraz_option $all -l base -r -d 'File or folder to store differences from'
__voraz_option $both -l synchronous -d 'Wait until each output is on disk'
__voraz_option $both -s o -l output -r -d 'Write to this file or folder'
__voraz_option $both -s c -l stdout -d 'Write to standard output'
__voraz_option "$both paths" -s f -l force -d 'Overwrite existing files'
__voraz_option $both -s k -l keep -d 'Keep each source'
__voraz_option $both -l rm -d 'Remove each source'
__voraz_option $both -s v -l verbose -d 'Print each summary'
__voraz_option "$all code paths" -s q -l quiet -d 'Print errors only'
__voraz_option "$both verify paths" -s T -l threads -x -d 'Number of threads'
__voraz_option 'none compress' -l fast -d 'Faster, and slightly larger'
__voraz_option 'none compress' -l best -d 'Slower, and never larger'
__voraz_option 'none compress' -l format -xa 'vrz vrz1 gzip' -d 'Output format'
__voraz_option 'none compress' -l dtype -d 'Element type' \
    -xa 'auto bf16 f16 f32 f64 i8 i16 i32 i64 u8 u16 u32 u64'
__voraz_option 'none decompress' -l range -x -d 'Restore only OFFSET:LENGTH'
__voraz_option 'none decompress' -l tensor -x -d 'Restore only this tensor'
__voraz_option 'none decompress' -l recover -d 'Restore what is intact'
__voraz_option 'none decompress' -l no-sparse -d 'Leave no holes'
__voraz_option 'none decompress verify list' -l max-size -x -d 'Refuse to restore more than this'
__voraz_option 'list code paths' -l json -d 'Print JSON'
__voraz_option 'code paths' -l csv -d 'Print CSV'
__voraz_option 'code paths' -l steps -d 'Show each step'
__voraz_option 'code paths' -l dot -r -d 'Export for Graphviz'
__voraz_option 'code paths' -l weight -x -d 'Column or attribute with the weights'
__voraz_option 'code paths' -l header -d 'The first row is a header'
__voraz_option 'code paths' -l no-header -d 'The first row is data'

__voraz_option code -l lengths -d 'The table holds code lengths'
__voraz_option code -l text -x -d 'Count the characters of a string'
__voraz_option code -l file -r -d 'Count the bytes of a file'
__voraz_option code -l max-length -x -d 'Allow no longer codeword'
__voraz_option code -l canonical -d 'Assign codewords as DEFLATE does'
__voraz_option code -l codebook -r -d 'Check or use this code'
__voraz_option code -l encode -x -d 'Print the bits of a message'
__voraz_option code -l decode -x -d 'Print the message in these bits'
__voraz_option code -l svg -r -d 'Draw the tree'

__voraz_option paths -l from -x -d 'Source vertex'
__voraz_option paths -l to -x -d 'Target vertex'
__voraz_option paths -l pairs -r -d 'Table of sources and targets'
__voraz_option paths -l all-pairs -d 'Distances between all vertices'
__voraz_option paths -l undirected -d 'Let every edge run both ways'
__voraz_option paths -l unweighted -d 'Count hops'
__voraz_option paths -l source-column -x -d 'Column with the sources'
__voraz_option paths -l target-column -x -d 'Column with the targets'
__voraz_option paths -l format -d 'Input format' \
    -xa 'edges matrix dimacs mtx graphml gml pajek tntp metis json'
__voraz_option paths -l paths -d 'Give the whole path in every row'
__voraz_option paths -l nearest -r -d 'Paths from the nearest of these vertices'
__voraz_option paths -l reverse -d 'Paths to the nearest'
__voraz_option paths -l sources -r -d 'Sources of a table of distances'
__voraz_option paths -l targets -r -d 'Targets of a table of distances'
__voraz_option paths -l ties -x -d 'Number of equally short paths'
__voraz_option paths -l within -x -d 'Longest distance to report'
__voraz_option paths -l prepare -r -d 'Write a prepared graph'
__voraz_option paths -l edges -d 'Name the edges of a path by their rows'
__voraz_option paths -l edge-id -x -d 'Column or attribute that names the edges'
__voraz_option paths -l zero-means-none -d 'A weight of 0 is no arc'

functions -e __voraz_option
