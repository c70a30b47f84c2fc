messages ; parse delimited messages into arrays, check them by a table, and write them as JSON
 N I,MSG,TREE,RULE,BAD,SIZE,SUM
 F I=1:1 S MSG=$P($T(RULES+I^messages),";;",2,99) Q:MSG=""  S RULE($P(MSG,"|"),$P(MSG,"|",2))=$P(MSG,"|",3,99)
 S (BAD,SIZE,SUM)=0
 F I=1:1:6000 D BUILD(I,.MSG),PARSE(.MSG,"TREE"),CHECK S MSG=$$JSON("TREE"),SIZE=SIZE+$L(MSG) S:I#10=0 SUM=SUM+$$CRC(MSG)
 W BAD," ",SIZE," ",SUM,!,MSG,!
 Q
BUILD(N,M) N J K M
 S M(1)="MSH|LAB|WARD "_(N#17)_"|"_(20240101+(N#28))_"|ORU^R01|"_N
 S M(2)="PID|"_(N*7919#1000003)_"|DOE^JANE^Q|"_$E("MFU",N#3+1)_"|12 ""Old"" High St^^Springfield^IL"
 F J=1:1:N#5+1 S M(J+2)="OBX|"_J_"|NM|"_(2000+J)_"-7^Glucose^LN|"_(N*J#200/8)_"|mmol/L"
 Q
PARSE(M,ROOT) N I,J,K,SEG,FLD K @ROOT
 S I=0 F  S I=$O(M(I)) Q:'I  S SEG=$P(M(I),"|") F J=2:1:$L(M(I),"|") S FLD=$P(M(I),"|",J) D
 . I FLD'["^" S @ROOT@(SEG,I,J-1)=FLD Q
 . F K=1:1:$L(FLD,"^") S:$P(FLD,"^",K)]"" @ROOT@(SEG,I,J-1,K)=$P(FLD,"^",K)
 Q
CHECK N SEG,I,F,X S SEG=""
 F  S SEG=$O(RULE(SEG)) Q:SEG=""  S I=0 F  S I=$O(TREE(SEG,I)) Q:'I  S F=0 F  S F=$O(RULE(SEG,F)) Q:'F  D
 . S X=$G(TREE(SEG,I,F)) X RULE(SEG,F) S:'$D(X) BAD=BAD+1
 Q
JSON(REF) N KEY,OUT Q:$D(@REF)<10 $$VALUE(@REF)
 S (KEY,OUT)="" F  S KEY=$O(@REF@(KEY)) Q:KEY=""  S OUT=OUT_$S(OUT="":"",1:",")_""""_KEY_""":"_$$JSON($NA(@REF@(KEY)))
 Q "{"_OUT_"}"
VALUE(X) N AT Q:X=+X X
 S AT=1 F  S AT=$F(X,"""",AT) Q:'AT  S X=$E(X,1,AT-2)_"\"_$E(X,AT-1,$L(X)),AT=AT+1
 Q """"_X_""""
CRC(X) N I,Y S Y=0 F I=1:1:$L(X) S Y=Y*31+$A(X,I)#65521
 Q Y
RULES ;
 ;;MSH|2|K:X'?1.U1" "1.2N X
 ;;MSH|3|K:X'?8N!($E(X,5,6)>12) X
 ;;PID|1|K:+X'=X!(X>999999)!(X<1)!(X?.E1"."1N.N) X
 ;;PID|3|K:"MF"'[X X
 ;;OBX|4|K:+X'=X!(X>20)!(X?.E1"."3N.N) X
 ;;OBX|5|K:$L(X)>30!($L(X)<3)!'(X'?1P.E) X
