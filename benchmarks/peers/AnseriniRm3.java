import io.anserini.search.SimpleSearcher;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Arguments: an index, a file with one query a line, and a number of passes. Prints the best pass's seconds. */
class AnseriniRm3 {
    public static void main(String[] arguments) throws Exception {
        List<String> queries = Files.readAllLines(Path.of(arguments[1]));
        SimpleSearcher searcher = new SimpleSearcher(arguments[0]);
        searcher.set_qld(200);
        searcher.set_rm3(50, 10, 0.5f);
        long best = Long.MAX_VALUE;
        for (int pass = 0; pass < Integer.parseInt(arguments[2]); pass++) {
            long start = System.nanoTime();
            for (String query : queries) {
                searcher.search(query, 1000);
            }
            best = Math.min(best, System.nanoTime() - start);
        }
        System.out.println(best / 1e9);
    }
}
