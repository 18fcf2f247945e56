% Runs ieltp.pro in lines mode. The argument is its path.
:- initialization(main, main).

main([Source]) :-
    consult(Source),
    prompt(_, ''),
    repeat,
    read(Formula),
    (   Formula == end_of_file
    ->  !
    ;   (iel_prove(Formula) -> writeln(valid) ; writeln(invalid)),
        flush_output,
        fail
    ).
